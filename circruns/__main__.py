from circruns.cli import main

raise SystemExit(main())
