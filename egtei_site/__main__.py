import sys

from egtei_site.cli import main

sys.exit(main())
