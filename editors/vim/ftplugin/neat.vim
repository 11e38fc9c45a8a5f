if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=//\ %s comments=s1:/*,mb:*,ex:*/,:///,:// suffixesadd=.nt

" :make checks the file and fills the quickfix list.
setlocal makeprg=neat\ check\ %:S
let &l:errorformat = '%Eerror: %m,%Wwarning: %m,%Inote: %m,%Z%*[ ]--> %f:%l:%c,%-G%.%#'

let b:undo_ftplugin = 'setlocal commentstring< comments< suffixesadd< makeprg< errorformat<'
