autocmd BufRead,BufNewFile *.nt set filetype=neat
