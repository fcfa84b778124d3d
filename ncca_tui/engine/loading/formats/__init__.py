"""Rules and starts in each form that they are written in, with a folder for each kind."""
