from transpot.frontends.cli.app import main

main()
