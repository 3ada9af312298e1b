"""The shear methods of researchers, in a file each. `registry` names them, with those of the codes."""
