" Syntax colours for the .phi designs that phic compiles.
scriptencoding utf-8
if exists('b:current_syntax')
  finish
endif

syntax keyword phiDeclaration sensor clock include unit const param input trigger rail signal drive driver
syntax keyword phiDeclaration wiring probes assert require sample waive chart sequence mode startup
syntax keyword phiKeyword hold repeat until together fill if else picture none slices for at after
syntax keyword phiKeyword in to on bit inverted rises falls switches stays while between during and or not
syntax keyword phiConstant true false low mid high read
syntax match phiProperty /\v<(idle|rise|fall|delay|bias|resistance|capacitance|via|code|temperature)\ze\s*[=.]/
syntax match phiProperty /\v<(rows|columns|bin_rows|bin_columns|row_step|fields|sweep|drift_scan)\ze\s*\=/
syntax match phiFunction /\v<(ceil|floor|round|min|max|abs|mod|duration)\ze\s*\(/
syntax match phiNumber /\v<(0[xX][0-9a-fA-F_]+|\d[0-9_]*(\.\d[0-9_]*)?([eE][-+]?\d+)?)/ nextgroup=phiUnit skipwhite
syntax match phiUnit /\v(and>|or>)@![A-Za-z_µμΩΩ°]+|\%/ contained
syntax region phiString start=/["“„]/ skip=/\\./ end=/["“”]/ oneline
syntax match phiComment +//.*+ contains=@Spell
syntax region phiComment start=+/\*+ end=+\*/+ contains=@Spell

highlight default link phiDeclaration Structure
highlight default link phiKeyword Statement
highlight default link phiConstant Constant
highlight default link phiProperty Identifier
highlight default link phiFunction Function
highlight default link phiNumber Number
highlight default link phiUnit Type
highlight default link phiString String
highlight default link phiComment Comment

let b:current_syntax = 'phi'
