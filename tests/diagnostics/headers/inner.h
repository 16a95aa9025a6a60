MANIFEST { Width = 80
           Height = Widht / 2 }
