package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"math/big"
	"sync"
	"time"

	"github.com/gotd/td/bin"
	"github.com/gotd/td/crypto/srp"
	"github.com/gotd/td/exchange"
	"github.com/gotd/td/tg"
	"github.com/gotd/td/tgerr"
	"github.com/gotd/td/tgtest"
)

const (
	phone     = "447700900000"
	code      = "24680"
	codeHash  = "dummy-code-hash"
	password  = "dummy pass wörd"
	generator = 3
)

// visitor is how far one key has come.
type visitor struct {
	needsPassword, isSignedIn, isScanned bool
	// The server's secret and public halves of a password challenge.
	b, B *big.Int
}

// door signs keys in. The account lives in homeDC, and the other centre only sends visitors there.
type door struct {
	sync.Mutex
	visitors map[[8]byte]*visitor
	scanners map[string]func()
}

func (d *door) visitor(call *tgtest.Request) *visitor {
	d.Lock()
	defer d.Unlock()
	id := call.Session.AuthKey.ID
	if d.visitors[id] == nil {
		d.visitors[id] = &visitor{}
	}
	return d.visitors[id]
}

func (d *door) scan(link string) {
	d.Lock()
	defer d.Unlock()
	if scanned := d.scanners[link]; scanned != nil {
		scanned()
	}
}

func random(count int) []byte {
	buffer := make([]byte, count)
	must(rand.Read(buffer))
	return buffer
}

func newDoor(dispatcher *tgtest.Dispatcher) *door {
	d := &door{visitors: map[[8]byte]*visitor{}, scanners: map[string]func(){}}
	askForPassword := func(call *tgtest.Request) (bin.Encoder, error) {
		d.visitor(call).needsPassword = true
		return nil, tgerr.New(401, "SESSION_PASSWORD_NEEDED")
	}

	handle(dispatcher, func(_ *tgtest.Server, call *tgtest.Request, r *tg.AuthSendCodeRequest) (bin.Encoder, error) {
		if r.PhoneNumber != phone {
			return nil, tgerr.New(400, "PHONE_NUMBER_INVALID")
		}
		if call.DC != homeDC {
			return nil, tgerr.New(303, "PHONE_MIGRATE_5")
		}
		return &tg.AuthSentCode{Type: &tg.AuthSentCodeTypeApp{Length: len(code)}, PhoneCodeHash: codeHash}, nil
	})
	handle(dispatcher, func(_ *tgtest.Server, call *tgtest.Request, r *tg.AuthSignInRequest) (bin.Encoder, error) {
		if call.DC != homeDC || r.PhoneCodeHash != codeHash || r.PhoneCode != code {
			return nil, tgerr.New(400, "PHONE_CODE_INVALID")
		}
		return askForPassword(call)
	})

	transfer := random(30)
	handle(dispatcher, func(server *tgtest.Server, call *tgtest.Request, _ *tg.AuthExportLoginTokenRequest) (bin.Encoder, error) {
		who, token := d.visitor(call), random(30)
		d.Lock()
		defer d.Unlock()
		if who.isScanned {
			return &tg.AuthLoginTokenMigrateTo{DCID: homeDC, Token: transfer}, nil
		}
		d.scanners["tg://login?token="+base64.RawURLEncoding.EncodeToString(token)] = func() {
			who.isScanned = true
			must(0, server.SendUpdates(context.Background(), call.Session, &tg.UpdateLoginToken{}))
		}
		return &tg.AuthLoginToken{Token: token, Expires: int(time.Now().Unix()) + 30}, nil
	})
	handle(dispatcher, func(_ *tgtest.Server, call *tgtest.Request, r *tg.AuthImportLoginTokenRequest) (bin.Encoder, error) {
		if call.DC != homeDC || !bytes.Equal(r.Token, transfer) {
			return nil, tgerr.New(400, "AUTH_TOKEN_INVALID")
		}
		return askForPassword(call)
	})

	d.servePassword(dispatcher)
	return d
}

func hash(parts ...[]byte) []byte {
	sum := sha256.Sum256(bytes.Join(parts, nil))
	return sum[:]
}

func number(buffer []byte) *big.Int { return new(big.Int).SetBytes(buffer) }
func padded(n *big.Int) []byte      { return n.FillBytes(make([]byte, 256)) }

// servePassword is the server's side of SRP, over a verifier that gotd derives from the password.
func (d *door) servePassword(dispatcher *tgtest.Dispatcher) {
	p, g, salt2 := must(exchange.TestServerRNG{}.DhPrime()), big.NewInt(generator), random(16)
	input := srp.Input{Salt1: random(8), Salt2: salt2, G: generator, P: padded(p)}
	verifier, salt1, err := srp.NewSRP(rand.Reader).NewHash([]byte(password), input)
	v := number(must(verifier, err))
	algorithm := &tg.PasswordKdfAlgoSHA256SHA256PBKDF2HMACSHA512iter100000SHA256ModPow{
		Salt1: salt1, Salt2: salt2, G: generator, P: padded(p),
	}

	handle(dispatcher, func(_ *tgtest.Server, call *tgtest.Request, _ *tg.AccountGetPasswordRequest) (bin.Encoder, error) {
		who := d.visitor(call)
		if !who.needsPassword {
			return nil, tgerr.New(401, "AUTH_KEY_UNREGISTERED")
		}
		who.b = number(random(256))
		who.B = new(big.Int).Mul(number(hash(padded(p), padded(g))), v)
		who.B.Add(who.B, new(big.Int).Exp(g, who.b, p)).Mod(who.B, p)
		return &tg.AccountPassword{
			HasPassword: true, CurrentAlgo: algorithm, NewAlgo: algorithm, SRPB: padded(who.B), SRPID: 1,
			NewSecureAlgo: &tg.SecurePasswordKdfAlgoUnknown{},
		}, nil
	})
	handle(dispatcher, func(_ *tgtest.Server, call *tgtest.Request, r *tg.AuthCheckPasswordRequest) (bin.Encoder, error) {
		who := d.visitor(call)
		proof, isProof := r.Password.(*tg.InputCheckPasswordSRP)
		if !isProof || who.b == nil {
			return nil, tgerr.New(400, "SRP_ID_INVALID")
		}
		shared := new(big.Int).Exp(v, number(hash(proof.A, padded(who.B))), p)
		shared.Mul(shared, number(proof.A)).Exp(shared, who.b, p)
		who.b = nil
		group := hash(padded(p))
		subtle.XORBytes(group, group, hash(padded(g)))
		if !bytes.Equal(proof.M1, hash(group, hash(salt1), hash(salt2), proof.A, padded(who.B), hash(padded(shared)))) {
			return nil, tgerr.New(400, "PASSWORD_HASH_INVALID")
		}
		who.isSignedIn = true
		return &tg.AuthAuthorization{User: owner}, nil
	})
}
