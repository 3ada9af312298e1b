"""The Model Code's method by name."""

from strutfield.codes.code import Code
from strutfield.codes.fib.shear import MC2010

CODE = Code({"mc2010": MC2010}, {})
