"""Drawings, and the two ways to render them: as Matplotlib figures and as SVG. They know no mechanics."""
