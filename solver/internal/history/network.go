package history

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

const (
	inputs = len(signs{}) + 1 // the last is always 1
	hidden = 12
	layer  = inputs + hidden

	networkSize = hidden*inputs + len(correction{})*layer
)

// network holds the weights of a neural network with one hidden layer: those of each hidden unit, and then those
// of each part of a correction, which sees the inputs as well as the hidden units. Unlike trees, it has no steps.
type network []float64

// state is the inputs of a network, and then its hidden units.
type state [layer]float64

func (n network) unit(h int) []float64      { return n[h*inputs:][:inputs] }
func (n network) output(part int) []float64 { return n[hidden*inputs+part*layer:][:layer] }

// forward fills in the hidden units from the inputs, and returns the correction.
func (n network) forward(x *state) (c correction) {
	for h := range hidden {
		x[inputs+h] = max(0, floats.Dot(n.unit(h), x[:inputs]))
	}
	for part := range c {
		c[part] = floats.Dot(n.output(part), x[:])
	}
	return c
}

// backward adds to a gradient that of a loss, given its slope in each part of the correction.
func (n network) backward(x *state, slope correction, gradient network) {
	for part, s := range slope {
		floats.AddScaled(gradient.output(part), s, x[:])
	}
	level, spread := n.output(levelPart)[inputs:], n.output(spreadPart)[inputs:]
	for h, value := range x[inputs:] {
		if value > 0 {
			floats.AddScaled(gradient.unit(h), slope[levelPart]*level[h]+slope[spreadPart]*spread[h], x[:inputs])
		}
	}
}

// How a network is trained.
const (
	passes     = 5 // over the lessons
	batch      = 64
	firstStep  = 0.01
	momentum   = 0.9
	steadiness = 0.99
	ridge      = 30 // how firmly the weights are held at no correction, in independent lessons
)

// fitNetwork trains a network by Adam (Kingma and Ba 2015), with steps that shrink to nothing. The same lessons give the same network.
func fitNetwork(lessons []lesson) network {
	n := make(network, networkSize)
	if len(lessons) == 0 {
		return n
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range hidden * inputs {
		n[i] = random.NormFloat64() / math.Sqrt(float64(inputs))
	}
	independent := 0.0
	for i := range lessons {
		independent += 1 / lessons[i].overlap
	}
	gradient, speed, size := make(network, networkSize), make([]float64, networkSize), make([]float64, networkSize)
	steps := passes*len(lessons)/batch + 1
	for step := range steps {
		floats.ScaleTo(gradient, ridge*batch/independent, n)
		for range batch {
			l := &lessons[random.IntN(len(lessons))]
			n.backward(&l.x, l.slope(n.forward(&l.x)), gradient)
		}
		length := firstStep * (1 - float64(step)/float64(steps))
		for i, g := range gradient {
			speed[i], size[i] = momentum*speed[i]+(1-momentum)*g, steadiness*size[i]+(1-steadiness)*g*g
			n[i] -= length * speed[i] / (math.Sqrt(size[i]) + dust)
		}
	}
	return n
}

// reach is the number of deviations within which signs are taken as they are. A network is not trusted far from its examples.
const reach = 3

// ruler holds the mean of each sign among a catalogue's examples, and then one over each deviation.
type ruler []float64

// newRuler adds a half to each variance. A sign that hardly differs between items, such as their age, is
// otherwise blown up into a clock by which a network learns what happened when.
func newRuler(examples []example) ruler {
	r, n := make(ruler, 2*len(signs{})), float64(len(examples))
	means, scales := r[:len(signs{})], r[len(signs{}):]
	for i := range examples {
		floats.AddScaled(means, 1/n, examples[i].signs[:])
	}
	for i := range examples {
		for k, v := range &examples[i].signs {
			scales[k] += square(v-means[k]) / n
		}
	}
	for k, variance := range scales {
		scales[k] = 1 / math.Sqrt(variance+0.5)
	}
	return r
}

func (r ruler) measure(s *signs) (x state) {
	for i, v := range s {
		x[i] = clamp((v-r[i])*r[len(s)+i], reach)
	}
	x[inputs-1] = 1
	return x
}
