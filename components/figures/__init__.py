"""Plain functions from a result and display units to a Plotly figure."""
