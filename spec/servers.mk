# make hosts    runs the examples of docs/hosts.md in nginx, HAProxy and Neovim

.PHONY: hosts

# The examples name these two build folders. spec/servers/unpack.sh tells why nginx and HAProxy are not installed.
hosts:
	$(call need,$(sort $(BUILD_PACKAGES) luajit2 libluajit2-5.1-dev lua5.3 liblua5.3-dev lua-socket neovim))
	@INSTALL_PACKAGES=$(INSTALL_PACKAGES) bash spec/servers/unpack.sh build/servers/root nginx libnginx-mod-http-lua haproxy
	+@$(MAKE) --no-print-directory LUA=luajit BUILD=build/luajit all
	+@$(MAKE) --no-print-directory LUA=lua5.3 BUILD=build/lua5.3 all
	@bash spec/servers/run.sh build/servers/root
