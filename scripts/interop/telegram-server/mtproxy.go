package main

import (
	"context"
	"fmt"
	"io"
	"net"

	"github.com/gotd/td/mtproxy/obfuscated2"
	"github.com/gotd/td/proto/codec"
	"github.com/gotd/td/tgtest"
	"github.com/gotd/td/transport"
)

type deobfuscated struct {
	net.Conn
	clear io.ReadWriter
}

func (c deobfuscated) Read(buffer []byte) (int, error)  { return c.clear.Read(buffer) }
func (c deobfuscated) Write(buffer []byte) (int, error) { return c.clear.Write(buffer) }

// entrance hands one data centre the connections that ask the proxy for it.
type entrance struct {
	net.Listener
	arrivals chan net.Conn
}

func (e entrance) Accept() (net.Conn, error) { return <-e.arrivals, nil }

// serveAsMTProxy also serves the centres as an MTProxy with a dd secret does, and gives its link.
func serveAsMTProxy(servers map[int]*tgtest.Server) string {
	listener, port := listen()
	secret := random(16)
	entrances := map[int]entrance{}
	padded := func() transport.Codec { return codec.NoHeader{Codec: codec.PaddedIntermediate{}} }
	for id, server := range servers {
		entrances[id] = entrance{listener, make(chan net.Conn)}
		go server.Serve(context.Background(), transport.ListenCodec(padded, entrances[id]))
	}
	go func() {
		for {
			conn := must(listener.Accept())
			clear, asked, err := obfuscated2.Accept(conn, secret)
			way, isKnown := entrances[int(asked.DC)]
			if err == nil && isKnown && asked.Protocol == codec.PaddedIntermediateClientStart {
				way.arrivals <- deobfuscated{conn, clear}
			} else {
				conn.Close()
			}
		}
	}()
	return fmt.Sprintf("tg://proxy?server=%s&port=%d&secret=dd%x", host, port, secret)
}
