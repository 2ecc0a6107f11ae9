using ExplicitCheck.Cli;

WarmUp.Start(args);
using var interrupts = new Interrupts();
var session = new Session(Screen.StandardOutput(), Screen.StandardError(), interrupts.Token)
{
    Input = () => Console.In,
    IsTyped = !Console.IsInputRedirected,
    Ceiling = new MemoryCeiling(),
};
return (int)Application.Run(args, session);
