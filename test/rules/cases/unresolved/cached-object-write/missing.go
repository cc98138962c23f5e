package unresolved

import (
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/labels"
	listers "k8s.io/client-go/listers/core/v1"
	"k8s.io/client-go/util/retry"
)

type Controller struct {
	pods  listers.PodLister
	nodes listers.NodeLister
}

func (c *Controller) field(name string) {
	pod, _ := c.pods.Pods("default").Get(name)
	pod.Status.Phase = "Running" // want cached-object-write
}

func (c *Controller) each() {
	nodes, _ := c.nodes.List(labels.Everything())
	for _, node := range nodes {
		marks := node.Labels
		marks["seen"] = "yes" // want cached-object-write
	}
}

func (c *Controller) setter(name string) {
	node, _ := c.nodes.Get(name)
	retry.RetryOnConflict(retry.DefaultRetry, func() error {
		node.SetLabels(nil) // want cached-object-write
		return nil
	})
}

func cordon(node *corev1.Node) { node.Spec.Unschedulable = true }

func (c *Controller) helper(name string) {
	node, _ := c.nodes.Get(name)
	cordon(node) // want cached-object-write
}

func (c *Controller) copies(name string) (any, any, any) {
	node, _ := c.nodes.Get(name)
	status := node.Status
	status.Phase = "Running"
	twin := *node
	twin.Name = "twin"
	for _, taint := range node.Spec.Taints {
		taint.Value = ""
		println(taint)
	}
	node = node.DeepCopy()
	cordon(node)
	return status, twin, node
}

func ofMissingStruct(clients *retry.Clients, name string) {
	node, _ := clients.NodeLister.Get(name)
	node.Name = "a" // want cached-object-write
	pod, _ := clients.Core().PodLister().Pods("default").Get(name)
	pod.Name = "a" // want cached-object-write
}
