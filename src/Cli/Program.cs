using ExplicitCheck.Cli;

Machine.RaiseHeapLimit();
WarmUp.Start(args);
using var interrupts = new Interrupts();
var session = new Session(Screen.StandardOutput(), Screen.StandardError(), interrupts.Token)
{
    Input = () => Console.In,
    IsTyped = !Console.IsInputRedirected,
    OutputPath = "/dev/stdout",
    Ceiling = new MemoryCeiling(),
};
return (int)Application.Run(args, session);
