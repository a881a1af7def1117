using System.Runtime.InteropServices;
using ProfileScaler.Cli;

var colour =
    !Console.IsOutputRedirected
    && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
    && Environment.GetEnvironmentVariable("TERM") != "dumb";
using var terminal = new Terminal(Console.Out, Console.OpenStandardOutput(), Console.Error, colour);
using var ctrlC = Interruption.Handle(PosixSignal.SIGINT, terminal);
using var termination = Interruption.Handle(PosixSignal.SIGTERM, terminal);
return Tool.Run(args, terminal);
