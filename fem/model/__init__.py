"""What the user describes: tables, units and checks."""
