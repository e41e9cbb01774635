"""Reading measured files: bytes to cells, cells to named columns, columns to cycles."""
