" Syntax highlighting for Neat.
if exists('b:current_syntax')
  finish
endif

syntax keyword neatConditional if else version where
syntax keyword neatRepeat while for in
syntax keyword neatStatement return break continue breakelse with unittest
syntax keyword neatOperator is new cast sizeof typeof __traits __borrow __take __leak __destroy
syntax keyword neatStructure struct class interface enum union template alias
syntax keyword neatInclude module import nextgroup=neatModule skipwhite
syntax keyword neatInclude macro
syntax keyword neatType auto int long short char ubyte bool void float double size_t nullptr_t
syntax keyword neatType bottom string function delegate Vector
syntax keyword neatBoolean true false
syntax keyword neatConstant null this super that __RANGE__ __CALLER__ __GENERATION__
syntax match neatModule /\k\+\%((\k\+)\)\=\%(\.\k\+\)*/ contained

" No word is reserved, so these count only where the text after them fits.
syntax match neatStorage /\<\%(mut\|uninitialized\|public\|private\|protected\|static\|override\)\>\%(\s*[=,;).]\)\@!/
syntax match neatStorage /\<\%(abstract\|final\|extern\|nullable\|nonnullable\|__errorclass\)\>\%(\s*[=,;).]\)\@!/
syntax match neatStatement /\<\%(let\|pragma\|assert\)\ze\s*(/
syntax match neatStatement /\<\%(once\|the\)\ze\s\+[[:keyword:](]/
syntax match neatLabel /\<default\ze\s*:/
syntax match neatMember /\.\@1<!\.\K\k*/
syntax match neatConditional /\.case\ze\s*[({]/
syntax match neatOperator /\.instanceOf\>/

syntax match neatSymbol /[[:keyword:])\]"']\@4<!:\K\k*/
syntax match neatSplice /\$\K\k*/
syntax match neatNumber /\<\d[0-9_]*\%(\.\d[0-9_]*\)\=\%([eE][-+]\=\d[0-9_]*\)\=f\=\>/
syntax match neatNumber /\<\%(0x\x[0-9a-fA-F_]*\|0b[01][01_]*\)\>/

syntax match neatBadEscape /\\./ contained
syntax match neatEscape /\\\%(x\x\x\|[nrt0\\"'$]\|$\)/ contained
syntax match neatCharacter /'\%(\\.\|[^'\\]\)*'/ contains=neatEscape,neatBadEscape
syntax region neatRawString start=/`/ end=/`/
syntax region neatString start=/"/ end=/"/ contains=neatEscape,neatBadEscape,neatSplice,neatInterpolation,@Spell
syntax region neatInterpolation matchgroup=neatSplice start=/\$(/ end=/)/ contained contains=TOP
syntax region neatParentheses start=/(/ end=/)/ contained containedin=neatInterpolation,neatParentheses contains=TOP

syntax match neatLineComment "//.*" contains=@Spell
syntax region neatComment matchgroup=neatComment start="/\*" end="\*/" contains=neatComment,@Spell

" Strings and comments can span any number of lines.
syntax sync fromstart

highlight default link neatBadEscape Error
highlight default link neatBoolean Boolean
highlight default link neatCharacter Character
highlight default link neatComment Comment
highlight default link neatConditional Conditional
highlight default link neatConstant Constant
highlight default link neatEscape SpecialChar
highlight default link neatInclude Include
highlight default link neatLabel Label
highlight default link neatLineComment Comment
highlight default link neatNumber Number
highlight default link neatOperator Operator
highlight default link neatRawString String
highlight default link neatRepeat Repeat
highlight default link neatSplice Special
highlight default link neatStatement Statement
highlight default link neatStorage StorageClass
highlight default link neatString String
highlight default link neatStructure Structure
highlight default link neatSymbol Constant
highlight default link neatType Type

let b:current_syntax = 'neat'
