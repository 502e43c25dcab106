version: v2
lint:
  use:
    - STANDARD
breaking:
  use:
    - FILE
  # The releases before 1.3 set none of these options, and buf counts setting one as a
  # change. Each is the name that protoc chose anyway, except Go's, which had none.
  except:
    - FILE_SAME_CSHARP_NAMESPACE
    - FILE_SAME_GO_PACKAGE
    - FILE_SAME_JAVA_PACKAGE
    - FILE_SAME_PHP_NAMESPACE
    - FILE_SAME_RUBY_PACKAGE
