from crankwise.cli import main

main()
