from rltasl_cluster.cli import main

main()
