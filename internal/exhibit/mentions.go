package exhibit

// This file finds the commands and files that a script or a program names. It would rather find too
// many: one that is not needed costs some space, and one that is missed stops the exhibit.

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

var (
	absolutePath = regexp.MustCompile(`/(usr|bin|sbin|lib|opt)/[\w.+/-]*\w`)
	libraryName  = regexp.MustCompile(`^lib[\w+-]+\.(sl|\d+)$`)
	// A string for system or popen is told from a sentence by the option, file or format that follows its first word.
	commandLine = regexp.MustCompile(`^[\w/.-]+ +[-%'"/<]`)
	assignment  = regexp.MustCompile(`^\w+=`)
)

// leaders are the words after which a command is yet to come.
var leaders = strings.Fields("! do elif else if then until while")

// runners take a command among their arguments.
var runners = strings.Fields("alias command env eval exec find nice nohup set sh ksh csh su time trap whence which xargs")

// wordsOfScript returns the paths in a script, and the words that stand where a command may.
func wordsOfScript(text string) (words []string) {
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if interpreter, ok := strings.CutPrefix(line, "#!"); ok {
			line = "exec " + interpreter
		} else if strings.HasPrefix(line, "#") {
			continue
		}
		words = append(words, absolutePath.FindAllString(line, -1)...)
		// The default in ${PAGER:-less} is a word too.
		for _, command := range strings.FieldsFunc(strings.ReplaceAll(line, ":-", ";"), func(r rune) bool { return strings.ContainsRune(";&|(){}[`", r) }) {
			words = append(words, wordsOfCommand(command)...)
		}
	}
	return words
}

func wordsOfCommand(command string) (words []string) {
	takeAll := false
	for word := range strings.FieldsSeq(command) {
		value := strings.Trim(assignment.ReplaceAllString(word, ""), `"'\@]`)
		words = append(words, value)
		takeAll = takeAll || slices.Contains(runners, value[strings.LastIndex(value, "/")+1:]) || slices.Contains([]string{"export", "readonly", "typeset"}, value)
		if !takeAll && !assignment.MatchString(word) && !slices.Contains(leaders, word) {
			break
		}
	}
	return words
}

// stringsOf returns the C strings of a program, a line each.
func stringsOf(data []byte) string {
	const shortest = 3
	var text strings.Builder
	for part := range bytes.SplitSeq(data, []byte{0}) {
		start := len(part)
		for start > 0 && (part[start-1] >= ' ' && part[start-1] <= '~' || part[start-1] == '\n' || part[start-1] == '\t') {
			start--
		}
		if len(part)-start >= shortest {
			text.Write(part[start:])
			text.WriteByte('\n')
		}
	}
	return text.String()
}

// wordsOfProgram returns the paths, libraries and commands among a program's strings.
func wordsOfProgram(text string) (words []string) {
	for line := range strings.SplitSeq(text, "\n") {
		switch {
		case libraryName.MatchString(line):
			words = append(words, "/usr/lib/"+line)
		case commandLine.MatchString(line):
			words = append(words, wordsOfScript(line)...)
		default:
			words = append(words, absolutePath.FindAllString(line, -1)...)
		}
	}
	return words
}
