using ExplicitCheck.Cli;

using var interrupts = new Interrupts();
return (int)Application.Run(args, new Session(Screen.StandardOutput(), Screen.StandardError(), interrupts.Token) { Input = () => Console.In, IsTyped = !Console.IsInputRedirected });
