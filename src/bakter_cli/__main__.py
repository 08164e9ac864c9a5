import sys

from bakter_cli.main import main

sys.exit(main())
