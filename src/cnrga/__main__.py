import sys

from cnrga.cli import main

sys.exit(main())
