from soilbench.cli import main

main()
