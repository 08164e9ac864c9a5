"""The books as they are read: searched, exported and verified. It runs in the gateway's process."""
