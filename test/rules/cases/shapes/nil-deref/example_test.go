package shapes

import "fmt"

func Example_onlyCompiled() {
	var current *session
	fmt.Println(current.user)
}

func Example_run() {
	var current *session
	fmt.Println(current.user) // want nil-deref
	// Output: ada
}
