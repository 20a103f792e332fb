"""What makes the window a desktop app: settings, recovery, locks, the error log and help."""
