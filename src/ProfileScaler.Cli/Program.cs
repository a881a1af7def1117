using System.Runtime.InteropServices;
using ProfileScaler.Cli;

var colourIsDeclined = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
var terminalIsPlain = Environment.GetEnvironmentVariable("TERM") == "dumb";
var colour = !Console.IsOutputRedirected && !colourIsDeclined && !terminalIsPlain;

using var terminal = new Terminal(Console.Out, Console.OpenStandardOutput(), Console.Error, colour);
using var ctrlC = Interruption.Handle(PosixSignal.SIGINT, terminal);
using var termination = Interruption.Handle(PosixSignal.SIGTERM, terminal);
return Tool.Run(args, terminal);
