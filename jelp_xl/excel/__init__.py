"""The Excel add-in: xlwings UDFs, ribbon actions, and building and installing the .xlam."""
