"""What the years do to a prestressed girder: its losses, its camber, and the restraint of its creep."""
