package claims

import (
	"fmt"

	"github.com/cocheck/cocheck/model"
)

// A Finding is what one configuration shows about one property.
type Finding struct {
	Violation *model.Violation
	// Witness says that the property's Sometimes accepts the configuration.
	Witness bool
	// Err says that a predicate could not be evaluated.
	Err error
}

func (f Finding) isEmpty() bool { return f.Violation == nil && f.Err == nil }

// ask evaluates a predicate, which may be nil. A panic is a run-time error like any other.
func ask(predicate model.Predicate, c *model.Configuration) (finding Finding) {
	if predicate == nil {
		return Finding{}
	}
	defer func() {
		if cause := recover(); cause != nil {
			finding = Finding{Err: fmt.Errorf("panic: %v", cause)}
		}
	}()
	violation, err := predicate(c)
	if err != nil {
		return Finding{Err: err}
	}
	return Finding{Violation: violation}
}

// Judge evaluates one property's predicates, until one rejects the configuration or fails.
// Once a node has failed, only no-error has anything to say.
func (s *Set) Judge(index int, c *model.Configuration, final bool) Finding {
	property := &s.Properties[index]
	if index != s.NoError && c.Failed() {
		return Finding{}
	}
	finding := ask(property.Always, c)
	if final && finding.isEmpty() {
		finding = ask(property.Finally, c)
	}
	if IsTemporal(*property) && finding.isEmpty() {
		finding = judgeTemporal(property, c, final)
	}
	if property.Sometimes != nil && finding.isEmpty() {
		answer := ask(property.Sometimes, c)
		finding = Finding{Witness: answer.isEmpty(), Err: answer.Err}
	}
	return finding
}

// JudgeIdleEnding adds to [Set.Judge] what follows if an execution ends idly in a configuration that is not final.
// Finally and Stably must accept each configuration of such an ending. For the other tenses see [UnmetAtEnding].
func (s *Set) JudgeIdleEnding(index int, c *model.Configuration) Finding {
	if index == s.NoError {
		for _, other := range s.Properties {
			if err := ask(other.Finally, c).Err; err != nil {
				return Finding{Violation: failureOf(other, err)}
			}
		}
		return Finding{}
	}
	property := &s.Properties[index]
	if finding := ask(property.Finally, c); !finding.isEmpty() {
		return finding
	}
	// An error of Stably does not depend on the ending, so Judge reports it.
	if violation := ask(property.Stably, c).Violation; violation != nil {
		return Finding{Violation: Prefixed(inLastConfiguration, violation)}
	}
	return Finding{}
}

// Violation says what is wrong with a configuration reached by sending so many
// pulses, if anything. An error in any predicate counts against no-error.
func (s *Set) Violation(index int, c *model.Configuration, final bool, sent int) *model.Violation {
	if violation := s.Judge(index, c, final).Violation; violation != nil {
		return violation
	}
	if s.Exceeds(index, sent) && !c.Failed() {
		const message = "the pulses sent have reached %d, above the stated bound of %d"
		return &model.Violation{Message: fmt.Sprintf(message, sent, s.Bounds[index])}
	}
	if index != s.NoError {
		return nil
	}
	for other, property := range s.Properties {
		if err := s.Judge(other, c, final).Err; err != nil {
			return failureOf(property, err)
		}
	}
	if final {
		return s.FailingChance(c)
	}
	return nil
}

// IdleViolation is to [Set.JudgeIdleEnding] what [Set.Violation] is to [Set.Judge].
func (s *Set) IdleViolation(index int, c *model.Configuration) *model.Violation {
	violation := s.JudgeIdleEnding(index, c).Violation
	if violation == nil && index == s.NoError {
		return s.FailingChance(c)
	}
	return violation
}

func failureOf(property model.Property, err error) *model.Violation {
	return &model.Violation{Message: fmt.Sprintf("the property %s failed: %v", property.Name, err)}
}

// FailingChance returns the violation of no-error by an event that cannot be evaluated on an ending, if there is one.
func (s *Set) FailingChance(ending *model.Configuration) *model.Violation {
	for _, chance := range s.Chances {
		if _, err := Occurs(chance, ending); err != nil {
			return &model.Violation{Message: fmt.Sprintf("the chance %s failed: %v", chance.Name, err)}
		}
	}
	return nil
}

// Exceeds reports whether sending so many pulses breaks a property's bound.
func (s *Set) Exceeds(index, sent int) bool {
	return s.Properties[index].Bound != nil && sent > s.Bounds[index]
}

// Occurs evaluates a chance's event in a configuration in which an execution has ended.
func Occurs(chance model.Chance, c *model.Configuration) (bool, error) {
	event := chance.Event
	if event == nil {
		event = func(c *model.Configuration) (*model.Violation, error) {
			if chance.Occurs(c) {
				return nil, nil
			}
			return &model.Violation{}, nil
		}
	}
	answer := ask(event, c)
	return answer.Violation == nil, answer.Err
}

// Prefixed returns a violation whose message begins with some more words.
func Prefixed(words string, violation *model.Violation) *model.Violation {
	return &model.Violation{Message: words + violation.Message, Nodes: violation.Nodes}
}
