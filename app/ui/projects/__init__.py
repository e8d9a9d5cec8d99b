"""Starting, finding and managing projects."""
