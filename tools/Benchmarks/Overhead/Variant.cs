using System.Diagnostics;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>One way to run a program, and so one column of a comparison.</summary>
/// <param name="Name">The column's heading.</param>
/// <param name="Command">What starts the program, before its own arguments.</param>
/// <param name="Environment">Variables that the command needs.</param>
/// <param name="Instrumenting">What it cost to make this copy of the program.</param>
internal sealed record Variant(
    string Name,
    string[] Command,
    (string Name, string Value)[] Environment,
    Measurement? Instrumenting = null
)
{
    /// <summary>The same copy, run with nothing recording it. Null if it has no such way to run.</summary>
    public Variant? Idle { get; init; }

    public ProcessStartInfo StartInfo(params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Command[0], [.. Command[1..], .. arguments]);
        Array.ForEach(Environment, variable => start.Environment[variable.Name] = variable.Value);
        return start;
    }

    public Measurement Run(params IEnumerable<string> arguments) => ChildProcess.Measure(StartInfo(arguments));
}
