from ldml.cli import main

main()
