using System.Diagnostics;
using System.Text.Json;

namespace ProfileScaler.Tests.Support;

/// <summary>How a command or a process ended.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(8);

    public JsonElement Json => JsonElement.Parse(Succeeded().Output);

    /// <summary>Standard output on one line, so that assertions do not depend on where it wraps.</summary>
    public string Unwrapped => string.Join(' ', Output.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    public static Outcome Of(ProcessStartInfo command, Action<Process>? meanwhile = null)
    {
        command.RedirectStandardOutput = command.RedirectStandardError = true;
        using var process = Process.Start(command)!;
        try
        {
            var error = process.StandardError.ReadToEndAsync();
            meanwhile?.Invoke(process);
            var output = process.StandardOutput.ReadToEndAsync();
            Assert.True(
                process.WaitForExit(Patience),
                $"{command.FileName} {string.Join(' ', command.ArgumentList)} did not end."
            );
            return new Outcome(process.ExitCode, output.Result, error.Result);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public static Outcome OfDotnet(params string[] arguments) => Of(new ProcessStartInfo("dotnet", arguments));

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}\n{Error}\n{Output}");
        return this;
    }

    /// <summary>Asserts exit code 2, with one message that has the given parts and no stack trace.</summary>
    public void Refused(params string[] parts)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}\n{Error}\n{Output}");
        Assert.Single(Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        Assert.All(parts, part => Assert.Contains(part, Error, StringComparison.Ordinal));
    }
}
