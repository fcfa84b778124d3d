"""Our own rule files. docs/file-format.md describes them."""
