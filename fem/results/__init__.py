"""What an analysis gives back: summary, curve, fields and files."""
