"""The local web app. It keeps a project, calls the public functions in a child process, and shows their reports."""
