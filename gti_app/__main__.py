from gti_app.cli._main import main

raise SystemExit(main())
