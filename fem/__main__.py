import sys

from strutfield.cli import main

sys.exit(main())
