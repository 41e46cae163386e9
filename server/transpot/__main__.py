from transpot.cli.app import main

main()
