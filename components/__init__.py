"""The dashboard. A callback parses, solves and draws, and holds no physics."""
