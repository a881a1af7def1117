using System.Diagnostics;
using System.Text;
using ProfileScaler.Cli;

namespace ProfileScaler.Tests.Support;

/// <summary>The <c>profilescaler</c> command.</summary>
internal static class Command
{
    /// <summary>Runs it inside the test process, which is quick. It looks for no profilescaler.json.</summary>
    public static Outcome Run(params string[] arguments) => RunFrom(folder: null, arguments);

    /// <summary>The same, but it looks for profilescaler.json from a folder. Other paths should be full ones.</summary>
    public static Outcome RunFrom(string? folder, params string[] arguments)
    {
        var (output, bytes, error) = (new StringWriter(), new MemoryStream(), new StringWriter());
        using var terminal = new Terminal(output, bytes, error, colour: false) { Folder = folder };
        var exitCode = Tool.Run(arguments, terminal);
        return new Outcome(exitCode, output + Encoding.UTF8.GetString(bytes.ToArray()), error.ToString());
    }

    /// <summary>Runs it as a process, for commands that start children or take signals.</summary>
    public static Outcome Spawn(params string[] arguments) => Outcome.Of(StartInfo(arguments));

    public static ProcessStartInfo StartInfo(params string[] arguments) =>
        new("dotnet", [typeof(Tool).Assembly.Location, .. arguments]);
}
