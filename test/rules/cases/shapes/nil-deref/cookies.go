package shapes

import (
	"errors"
	"net/http"
)

func visitorOf(r *http.Request) (id string) {
	cookie, err := r.Cookie("visitor")
	if !errors.Is(err, http.ErrNoCookie) {
		id = cookie.Value
	}
	return id
}
