from tailbound._command import main

main()
