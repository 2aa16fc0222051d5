rltasl_add_pytest(released .)
