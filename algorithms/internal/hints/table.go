package hints

// pastingHints are for what comes along with code from a page or a terminal.
func pastingHints() []hint {
	return []hint{
		when(badSyntax, "^\\s*(```|~~~)", "this is a Markdown fence: remove the line, and the one that closes it"),
		when(badSyntax, `^\s*(>>>|In \[\d+\]:|\.\.\.:? +\S)`,
			"remove Python's prompts (>>> and ...) from the start of the lines"),
		when(badSyntax, `^\s*\d+([:.)|]?\s*[\pL_#]|[:|]|\.\s)`,
			"remove the pasted line numbers from the start of the lines"),
		when(badSyntax, `^(@@|\+\+\+|---|[+>-]\s*(def|if|while|for|return)\b|>)`,
			"remove the marks of a diff or a quotation from the start of the lines"),
		when(badSyntax+`|^undefined: (lt|gt|amp|quot)\b`, `&(lt|gt|amp|quot|nbsp);`,
			"this was copied as HTML: write <, > and & for &lt;, &gt; and &amp;"),
		when(badSyntax, `\\[A-Za-z]+|\$.*\$`, `this is LaTeX: write plain code, such as x = 1 for $x \gets 1$`),
		when(badSyntax, `(^|\s)\*\*\pL+\*\*`, "remove Markdown's ** around the keyword"),
		when(`string$`, `^[^"']*["'][^"']*[”’]`,
			"the string opens with a straight quote and closes with a curly one: use straight quotes"),
	}
}

// characterHints are for signs of mathematics that have no single meaning in a script.
func characterHints() []hint {
	character := func(class, advice string) hint { return when(badCharacter+`'[`+class+`]'`, anyLine, advice) }
	return []hint{
		character(`“”„‘’`, "the string does not end on this line: close it with the same kind of quote"),
		character(`←⟵≔`, "an assignment is a statement: put it on a line of its own, and name an argument with ="),
		character(`→⟶⇒⟹`, "assign with the variable on the left, and write (not a) or b for an implication"),
		character(`²³¹⁰⁴-⁹⁺⁻⁽⁾`, "write a power as x ** 2, and an index as x[i]"),
		character(`⌋⌉`, "close ⌊ with ⌋ and ⌈ with ⌉, or write round(x)"),
		character(`÷∕⁄`, "write // to divide and round down, or / for a fraction"),
		character(`≡⇔⟺↔`, "compare with ==, and write a % m == b % m for a congruence"),
		character(`∀∃`, "write all([... for v in items]) or any([... for v in items])"),
		character(`∑∏`, "write sum([... for v in items]), or a loop"),
		character(`∪∩∖⊆⊂⊇⊃`, "the operators on sets are | & - <= and <"),
		character(`∅`, "write set() or []"),
		character(`⊥⊤`, "write None for an undefined value, or else False or True"),
		character(`∞`, `write float("inf"), or None`),
		character(`⊕`, "write ^ for numbers, or != for True and False"),
		character(`√`, "write sqrt(x), or isqrt(x) for a whole number"),
		character(`′″`, "a name cannot have a prime: write x2 or next_x"),
		character(`⟨⟩`, "write a tuple as (a, b)"),
		character(`…⋯`, "write range(a, b + 1) for the numbers from a to b"),
		character(`—`, "write - to subtract, or # to start a comment"),
		character(`!`, "write not x"),
		character(`?`, "write a if condition else b"),
		when(badCharacter+`'\\x1b'`, anyLine, "this is a terminal's colour code: copy the code as plain text"),
		when(badCharacter+"'`'", anyLine, "remove Markdown's backticks: strings take straight quotes"),
		when(badCharacter+`'\\u(200[0-9a]|205f|3000)'`, anyLine,
			"this is a space of uncertain width: indent with plain spaces"),
	}
}

// pythonHints are for the parts of Python that Starlark leaves out.
func pythonHints() []hint {
	return []hint{
		when(`does not associate`, anyLine, "comparisons do not chain: write a == b and b == c"),
		when(`got is\b`, anyLine, "write x == None or x != None"),
		when(`got (import|from)\b`, `\bmath\b`,
			"there is no import: remove the line, since ceil, floor, log2, pow, sqrt and gcd are built in"),
		when(`got (import|from)\b`, anyLine,
			`there is no import: use load("other.star", "name"), and choose() for randomness`),
		when(`got (global|nonlocal)\b`, anyLine,
			"a function cannot assign outer variables: return the value, or keep it in a list or dict"),
		when(`got class\b`, anyLine, "there are no classes: keep state in variables or a dict"),
		when(`got (try|except|finally|raise|with)\b`, anyLine,
			`there are no exceptions: test with if, and stop with fail("why")`),
		when(`got (yield|async|await)\b`, anyLine, "call wait() or recv() directly: they work in any function"),
		when(`got del\b`, anyLine, "there is no del: use pop()"),
		when(badSyntax, `^\s*assert\b`, `there is no assert: write if not condition: fail("why")`),
		when(`^undefined: assert\b`, anyLine, `write if not condition: fail("why")`),
		when(badSyntax, `^\s*(match|case|switch)\b.*[:{]\s*$`, "there is no match statement: write if, elif and else"),
		when(badSyntax, `^\s*print\s+[^\s(=]`, "print is a function: write print(x)"),
		when(badSyntax, `^\s*@`, "there are no decorators"),
		when(`got (':'|'-')`, `^\s*def .*(\(.*\w\s*:.*\)|->)`, "leave out type annotations"),
		when(badSyntax, `^\s*def .*,\s*/\s*[,)]`, "leave out the / among the parameters"),
		when(`got ':', want newline`, `^\s*(Input|Output|Require|Ensure|Initially|Variables)\s*:`,
			"start a line of prose with #"),
		when(`got ':', want newline`, `^\s*`+target+`\s*:\s*[\pL"]`,
			"leave out the type annotation: write x = 0 for x: int = 0"),
		when(`got '=', want newline`, `^\s*`+target+`\s*[=←]\s*`+target+`\s*[=←][^=]`,
			"assignments do not chain: write b = 0 and then a = b"),
		when(`got '\*\*?', want primary`, `(^|[\[({,])\s*\*+\s*\pL`,
			"* and ** unpack only in a call: join with + or |, and split with a slice"),
		when(badSyntax, `\*\*=`, "there is no **=: write x = x ** y"),
		when(`got string`, `\b[fF]r?["']`, `there are no f-strings: write "%d" % x or "{}".format(x)`),
		when(`got string`, `\bu["']`, "leave out the u before the string"),
		when(`got string`, `["']\s+["']|^\s*["']`, "join strings with +, or separate them with a comma"),
		when(badSyntax, `\{[^:]*\bfor\b`, "write a set comprehension as set([... for v in items])"),
		when(`got for\b|want ']', for, or if`, `\S.*\bfor\b`,
			"put the comprehension in brackets of its own, as in max([... for v in net.nodes], key = f)"),
		when(badSyntax, `(^|:)\s*\.\.\.\s*$`, "write pass for a block that does nothing"),
		when(`can't assign to slice`, anyLine, "build a new list, as in a = a[:i] + items + a[j:]"),
	}
}

// pseudocodeHints are for the habits of papers and of other languages.
func pseudocodeHints() []hint {
	return []hint{
		when(badSyntax, `&&|\|\|`, "write and, or"),
		when(badSyntax, `\b(AND|OR|NOT)\b`, "write and, or, not in lower case"),
		when(badSyntax, `\w(\+\+|--)\s*;?\s*$`, "write x += 1 or x -= 1"),
		when(badSyntax, `^\s*(else if|elsif|elseif)\b`, "write elif"),
		when(badSyntax+`|^undefined: (repeat|loop|forever|do)\b`, `^\s*(?i:repeat|until|do|loop|forever)\b`,
			"write while True, and leave it with break"),
		when(badSyntax+`|^undefined: (?i:end|begin|fi|od|done)`,
			`^\s*(?i:end ?(if|while|for|procedure|function)?|begin|fi|od|done)\s*;?\s*$`,
			"remove the line: indentation alone marks a block"),
		when(badSyntax, `^\s*(?i:for ?each|for ?all)\b`, "write for x in items:"),
		when(badSyntax+`|^float has no`, `^\s*for\b.*(\b(to|downto)\b|\.\.|;.*;)`,
			"write for i in range(a, b + 1): to count from a to b"),
		when(badSyntax, `^\s*(if|elif|while|for)\b.*\breturns\b`, "a poll gives True or False: write if recv(port):"),
		when(badSyntax, `^\s*(if|elif|while|for)\b.*\b(then|do)\b`, "write a colon for then or do"),
		when(badSyntax, `^\s*(If|Elif|Else|While|For|Return|Def|IF|ELSE|WHILE|FOR|RETURN)\b`,
			"write keywords in lower case"),
		when(badSyntax, `^\s*(?i:procedure|function|func|fn)\s+\pL`, "define a function with def name(parameters):"),
		when(badSyntax, `^\s*(?i:algorithm)\s+\d`, "start a line of prose with #"),
		when(badSyntax, `^\s*(?i:upon|on|when)\s+\pL`,
			"there are no event handlers: write a loop around port = wait()"),
		when(badSyntax, `^\s*(?i:send|wait|receive|recv|output)\s+[\pL\d]`,
			"write a call, such as send(port), wait(port) or output(value)"),
		when(badSyntax, `^\s*(?i:goto|go to)\b`, "there is no goto: use a loop, with break and continue"),
		when(badSyntax, `^\s*(let|var|const|set|int|bool)\s+\pL`, "variables need no declaration: write x = 0"),
		when(badSyntax, `:=`, "assign with =, on a line of its own"),
		when(badSyntax, `^\s*(//|/\*|\(\*|%|--)|/\*|\s//\s*\pL+\s+\pL|\):?\s*//\s*\pL`, "comments start with #"),
		when(badSyntax, `\s(mod|div|xor)\s`, "write % for mod, // for div and ^ for xor"),
		when(badSyntax, `<>|=/=|~=|!==`, "write !="),
		when(badSyntax, `===`, "compare with =="),
		when(badSyntax, `=<|=>`, "write <= or >=, and (not a) or b for an implication"),
		when(badSyntax, `->`, "assign with =, and the variable on the left"),
		when(`got '\|'`, `\|[^|]+\|`, "write len(x) or abs(x) for |x|"),
		when(badSyntax, `\w\s*\.\.\.?\s*\w|,\s*\.\.\.`, "write range(a, b + 1) for the numbers from a to b"),
		when(`got identifier|invalid float`, `(^|[^\pL\d_.])\d+\pL`, "write the multiplication out, as in 2 * n"),
		when(badSyntax, `^\s*(def|if|elif|else|while|for)\b.*\{\s*$|^\s*\}\s*(else.*)?$`,
			"a block starts with a colon and is indented: remove the braces"),
	}
}

// syntaxHints are for slips that could be made in any language.
func syntaxHints() []hint {
	return []hint{
		when(`got else\b`, anyLine, "else must line up with an if: loops have no else"),
		when(`got '=', want`, `^\s*(if|elif|while|return)\b`, "compare with =="),
		when(`want '}'|want ':'`, `\{[^:]*\}`, "write a set as set([1, 2])"),
		when(`got lambda, want|got (lambda|in|load|pass|as), want (primary|ident)|not an identifier`, anyLine,
			"a keyword cannot be a name: choose another"),
		when(`want ':'`, anyLine, "end the line with a colon"),
		when(`indent|outdent`, anyLine, "indent the lines of a block alike, and deeper than the line that opens it"),
		when(`invalid escape`, anyLine, `write \\ for a backslash in a string`),
		when(`string$`, `\pL'`, "close the string; a name cannot have a prime, so write x2 for x'"),
	}
}

// nameHints are for the functions and methods of other languages.
func nameHints() []hint {
	name := func(names, advice string) hint { return when(`^undefined: (`+names+`)( |$)`, anyLine, advice) }
	method := func(names, advice string) hint { return when(` has no \.(`+names+`) `, anyLine, advice) }
	return []hint{
		name(`id|input|n|degree|diameter|edges`,
			"name it as a parameter, as in def node(id, n), and pass it on to subroutines"),
		name(`leader`, "write LEADER for the output, or def node(leader) for the flag that is True at one node"),
		name(`ID|IDv|ID_v`, "a node's ID is the parameter in def node(id)"),
		name(`(?i:true|false|null|nil|none)`, "write True, False or None"),
		name(`random|randint|choice|randrange|shuffle`, "use choose(values), which explores them all"),
		name(`map|filter|reduce|itertools|functools`,
			"use a comprehension, as in [f(x) for x in items if wanted(x)], or a loop"),
		name(`isinstance`, `write type(x) == "int"`),
		name(`math|np|numpy`,
			"there are no modules: call ceil, floor, log2, pow, sqrt, isqrt and gcd by those names alone"),
		name(`log|lg|ln|log10|exp`, "the only logarithm is log2(x): write log2(x) / log2(base) for another"),
		name(`inf|infinity`, `write float("inf"), or None`),
		name(`deque|collections|heapq|Queue`, "use a list, with append(x), pop(0) and sort()"),
		name(`defaultdict|Counter`, "use a dict, with get(key, 0)"),
		name(`frozenset`, "use set(items), or tuple(sorted(items)) as a key"),
		name(`copy|deepcopy`, "write x.copy(), or [row.copy() for row in x]"),
		name(`iter|next`, "there are no iterators: index a list, or loop over it"),
		name(`xrange`, "write range"),
		name(`hex|oct|format`, `write "%x" % x or "{}".format(x)`),
		name(`self`, "there are no objects: keep a node's state in the variables of node()"),
		name(`__name__`, "remove this block: the checker calls node() itself"),
		name(`open|time|sleep|os|sys`, "scripts have no files and no clock"),
		name(`exit|quit|halt|terminate|stop`, "a node terminates by returning from node()"),
		name(`skip|noop`, "write pass"),
		name(`receive`, "use wait() to block, or recv() to poll"),
		method(`length|size|len`, "write len(x)"),
		method(`push|add|enqueue|appendleft|popleft|dequeue`,
			"a list has append(x), insert(0, x) and pop(0), and a set has add(x)"),
		method(`contains|has_key|includes`, "write item in x"),
	}
}

// runTimeHints are for errors that show only when the code runs.
func runTimeHints() []hint {
	return []hint{
		when(`^cannot reassign`, anyLine, "a top-level name is set once: choose its value with a if condition else b"),
		when(`referenced before assignment`, anyLine,
			"give it a value on every path first, and note that a name assigned in a function is local to it"),
		when(`frozen`, anyLine, "top-level values are constants, since nodes share no memory: create it inside node()"),
		when(`during iteration`, anyLine, "loop over a copy: list(items)"),
		when(`unknown (binary|unary) op: .*bool|(got|convert|not) bool\b|bool .*not implemented`, anyLine,
			"True and False are not numbers: convert with int()"),
		when(`string value is not iterable|got string, want iterable|not iterable: string`, anyLine,
			"loop over text.codepoints()"),
		when(`node [<>]=? node not implemented`, anyLine, "nodes have no order: compare v.id, or give a key function"),
		when(`unhashable`, anyLine,
			"a key, or an item of a set, cannot change: use tuple(items) or tuple(sorted(items))"),
		when(`'in <range>' requires`, anyLine,
			"a range has only numbers: test for None first, or use list(range(...))"),
		when(`int value is not iterable`, anyLine, "loop over range(count)"),
		when(`non-function \((int|float)\)`, anyLine, "write the multiplication out, as in 2 * (n + 1)"),
		when(`^(min|max): unexpected keyword argument "default"`, anyLine, "write max(items) if items else default"),
		when(`^enumerate: unexpected keyword`, anyLine, "write enumerate(items, 1)"),
		when(`got float, want int`, anyLine, "divide with // to get a whole number"),
		when(`^(send|wait|recv|sent|received)_c?cw: `, anyLine, "the name implies the port: leave it out"),
		when(`missing argument for port`, anyLine, "give a port, or use the form that ends in _cw or _ccw"),
		when(`by zero`, anyLine, "test the divisor first"),
		when(`out of range`, anyLine, "indices run from 0 to len(x) - 1"),
		when(`not in dict`, anyLine, "test with in, or use get(key, default)"),
		when(`shift count too large`, anyLine, "the limit is 511"),
	}
}
