from zanko.cli import main

main()
