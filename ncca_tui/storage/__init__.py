"""Files: safe writes, the library's folders, and recovery."""
