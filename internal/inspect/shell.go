package inspect

// This file finds the commands in a Bourne or Korn shell script without running it. It accepts any text, and
// passes over what only a running shell could know.

import (
	"slices"
	"strings"
)

// maxShellNesting bounds the depth of command substitutions that are looked into.
const maxShellNesting = 32

var (
	// beforeCommand are the reserved words after which a command may follow.
	beforeCommand = strings.Fields("! { } do done elif else esac fi if then time until while")
	// commandRunners take a command as their first operand.
	commandRunners = strings.Fields("command env eval exec nice nohup xargs")
	shellBuiltins  = strings.Fields(`. : [ alias bg break cd command continue echo eval exec exit export false fc fg functions getopts hash
		history integer jobs kill let local print printf pwd read readonly return set shift test times trap true type typeset ulimit
		umask unalias unset wait whence`)
)

// shellFacts is what a script shows of itself.
type shellFacts struct {
	commands  map[string]bool
	defined   map[string]bool   // functions and aliases
	variables map[string]string // the last plain value of each
	folders   []string          // that it puts in PATH
}

// An expectation is what the next word of a script is.
type expectation uint8

const (
	aCommand expectation = iota
	anArgument
	aCommandAfterOptions
	aFunctionName
	anAlias
	aCaseSubject
	aPattern
	aCondition // inside [[ ]]
)

type shellScanner struct {
	*shellFacts
	text  string
	depth int
}

// unknown stands in a word for whatever an expansion would give.
const unknown = "\x00"

func scanShell(text string) *shellFacts {
	facts := &shellFacts{commands: map[string]bool{}, defined: map[string]bool{}, variables: map[string]string{}}
	(&shellScanner{shellFacts: facts, text: text}).list()
	return facts
}

func (s *shellScanner) accept(prefix string) (found bool) {
	s.text, found = strings.CutPrefix(s.text, prefix)
	return found
}

// until takes the text before an end, and the end.
func (s *shellScanner) until(end string) (taken string) {
	taken, s.text, _ = strings.Cut(s.text, end)
	return taken
}

// list scans commands up to a closing parenthesis that nothing in them opened.
func (s *shellScanner) list() {
	var documents []string // the words that end the here-documents of this line
	next, open := aCommand, 0
	separate := func() {
		if next != aPattern && next != aCaseSubject && next != aCondition {
			next = aCommand
		}
	}
	for s.text != "" {
		switch {
		case s.accept(" "), s.accept("\t"), s.accept("\r"), s.accept("\\\n"):
		case s.text[0] == '#':
			s.text = strings.TrimLeftFunc(s.text, func(c rune) bool { return c != '\n' })
		case s.accept("\n"):
			for _, end := range documents {
				s.skipDocument(end)
			}
			documents = nil
			separate()
		case s.accept(";;"):
			next = aPattern
		case s.accept(";"), s.accept("&"), s.accept("|"):
			separate()
		case next == aCommand && s.accept("(("):
			s.until("))")
		case s.accept("("):
			if next != aPattern {
				open++
			}
			separate()
		case s.accept(")"):
			if next == aPattern {
				next = aCommand
			} else if open--; open < 0 {
				return
			}
		case s.accept("<<"):
			s.accept("-")
			documents = append(documents, s.operand())
		case s.accept("<"), s.accept(">"):
			s.text = strings.TrimLeft(s.text, ">&|")
			s.operand()
		default:
			next = s.take(s.word(), next)
		}
	}
}

func (s *shellScanner) skipDocument(end string) {
	for s.text != "" {
		if strings.TrimLeft(s.until("\n"), "\t") == end {
			return
		}
	}
}

func (s *shellScanner) operand() string {
	s.text = strings.TrimLeft(s.text, " \t")
	return s.word()
}

// take notes a word, and returns what is to follow it.
func (s *shellScanner) take(word string, next expectation) expectation {
	name, value, assigns := strings.Cut(word, "=")
	isDescriptor := strings.Trim(word, "0123456789") == "" && s.text != "" && strings.Contains("<>", s.text[:1])
	switch {
	case isDescriptor:
	case next == aCaseSubject && word == "in":
		return aPattern
	case next == aPattern && word == "esac", next == aCondition && word == "]]":
		return anArgument
	case next == aFunctionName:
		s.defined[word] = true
		return aCommand
	case next == anAlias:
		s.defined[name] = true
	case next != aCommand && next != aCommandAfterOptions:
	case assigns:
		s.assign(name, value)
	case next == aCommandAfterOptions && strings.HasPrefix(word, "-"):
		return anArgument // the option may have an operand
	default:
		return s.command(word)
	}
	return next
}

func (s *shellScanner) assign(name, value string) {
	const mostFolders = 64
	s.variables[name] = value
	for folder := range strings.SplitSeq(value, ":") {
		if name == "PATH" && len(s.folders) < mostFolders && strings.HasPrefix(folder, "/") && !strings.Contains(folder, unknown) {
			s.folders = append(s.folders, folder)
		}
	}
}

func (s *shellScanner) command(word string) expectation {
	if rest, ok := strings.CutPrefix(strings.TrimLeft(s.text, " \t"), "()"); ok {
		s.text, s.defined[word] = rest, true
		return aCommand
	}
	word, _, _ = strings.Cut(word, " ") // a variable may hold options too
	switch word {
	case "case":
		return aCaseSubject
	case "for", "select":
		return anArgument
	case "function":
		return aFunctionName
	case "alias":
		return anAlias
	case "[[":
		return aCondition
	}
	if slices.Contains(beforeCommand, word) {
		return aCommand
	}
	if isCommandName(word) && !slices.Contains(shellBuiltins, word) {
		s.commands[word] = true
	}
	if slices.Contains(commandRunners, word) {
		return aCommandAfterOptions
	}
	return anArgument
}

func isNameCharacter(c rune) bool {
	return c == '_' || c >= '0' && c <= '9' || c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z'
}

func isCommandName(word string) bool {
	return word != "" && word[0] != '-' && !strings.ContainsFunc(word, func(c rune) bool { return !isNameCharacter(c) && !strings.ContainsRune("/.+-", c) })
}

// word takes one word, without its quotes, and scans the commands that are substituted in it.
func (s *shellScanner) word() string {
	var word strings.Builder
	for quoted := false; s.text != "" && (quoted || !strings.Contains(" \t\r\n;&|()<>", s.text[:1])); {
		switch {
		case s.accept(`"`):
			quoted = !quoted
		case !quoted && s.accept("'"):
			word.WriteString(s.until("'"))
		case s.accept("\\\n"):
		case s.accept("`"):
			s.backquotes(quoted)
			word.WriteString(unknown)
		case s.accept("$"):
			word.WriteString(s.expansion())
		default:
			if len(s.text) > 1 {
				s.accept(`\`)
			}
			word.WriteByte(s.text[0])
			s.text = s.text[1:]
		}
	}
	return word.String()
}

func (s *shellScanner) backquotes(quoted bool) {
	end := 0
	for ; end < len(s.text) && s.text[end] != '`'; end++ {
		if s.text[end] == '\\' {
			end++
		}
	}
	if s.depth < maxShellNesting {
		escapes := []string{"\\`", "`", `\\`, `\`, `\$`, "$"}
		if quoted {
			escapes = append(escapes, `\"`, `"`)
		}
		inner := strings.NewReplacer(escapes...).Replace(s.text[:min(end, len(s.text))])
		(&shellScanner{s.shellFacts, inner, s.depth + 1}).list()
	}
	s.text = s.text[min(end+1, len(s.text)):]
}

// braces takes the text up to the brace that closes an open one, and that brace.
func (s *shellScanner) braces() string {
	end := 0
	for open := 1; end < len(s.text); end++ {
		if s.text[end] == '{' {
			open++
		} else if s.text[end] == '}' {
			if open--; open == 0 {
				break
			}
		}
	}
	inside := s.text[:end]
	s.text = strings.TrimPrefix(s.text[end:], "}")
	return inside
}

// expansion takes what follows a dollar sign, and returns its value if an assignment has shown that.
func (s *shellScanner) expansion() string {
	var name string
	switch {
	case s.accept("(("):
		s.until("))")
	case s.depth < maxShellNesting && s.accept("("):
		s.depth++
		s.list()
		s.depth--
	case s.accept("{"):
		name = s.braces()
	case s.accept("#"), s.accept("$"):
	default:
		rest := strings.TrimLeftFunc(s.text, isNameCharacter)
		name, s.text = s.text[:len(s.text)-len(rest)], rest
	}
	const longestExpanded = 64 // so that a word grows no faster than the script
	if value := s.variables[name]; value != "" && len(value) <= longestExpanded {
		return value
	}
	return unknown
}
