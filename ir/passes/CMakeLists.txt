polyc_library(passes FOLDERS vectorise USES polyc::analysis)
