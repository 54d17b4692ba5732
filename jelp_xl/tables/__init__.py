"""Results as plain rows and sentences, shared by the functions, the reports and the terminal."""
