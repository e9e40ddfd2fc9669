from ebtsim.cli import main

main()
