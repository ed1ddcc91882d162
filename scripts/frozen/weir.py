"""What the self-contained `weir` runs. multiprocessing starts it too, as if it were Python."""

import sys

if "--multiprocessing-fork" in sys.argv[1:2]:  # a worker
    from multiprocessing.spawn import freeze_support

    freeze_support()
elif sys.argv[-2:-1] == ["-c"] and sys.argv[-1].startswith("from multiprocessing.resource_tracker "):
    from multiprocessing.resource_tracker import main as track

    track(int(sys.argv[-1].rpartition("(")[2].rstrip(")")))
else:
    from cli.launch import main

    sys.exit(main())
