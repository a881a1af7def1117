using System.CommandLine;
using System.Diagnostics;
using ProfileScaler.Cli;
using ProfileScaler.Input.Files;
using ProfileScaler.Tests.Support;
using Command = ProfileScaler.Tests.Support.Command;

namespace ProfileScaler.Tests.Cli;

public sealed class EndingTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Ctrl_C_ends_a_busy_command_with_one_line_and_leaves_no_file()
    {
        Runtime.LiveProcess.SkipUnlessDelivered("INT");

        // Opening a pipe that nobody writes to lasts for ever.
        Outcome.Of(new ProcessStartInfo("mkfifo", [scratch["slow"]])).Succeeded();
        var command = Command.StartInfo("export", scratch["slow"], "--format", "csv", "--out", scratch["out.csv"]);
        command.RedirectStandardError = true;
        using var tool = Process.Start(command)!;
        try
        {
            Assert.Equal("Exporting...", tool.StandardError.ReadLine());
            Outcome.Of(new ProcessStartInfo("sh", ["-c", $"kill -INT {tool.Id}"])).Succeeded();

            Assert.True(tool.WaitForExit(TimeSpan.FromMinutes(1)));
            Assert.Equal(
                (130, "Interrupted. No file was left half written.\n"),
                (tool.ExitCode, tool.StandardError.ReadToEnd())
            );
            Assert.Equal([scratch["slow"]], Directory.GetFileSystemEntries(scratch.Root));
        }
        finally
        {
            tool.Kill();
        }
    }

    [Fact]
    public void Abandoning_deletes_a_file_being_written_and_lets_no_other_begin()
    {
        var files = new PartialFiles();
        using (files.Create(scratch["first"]))
        {
            files.Abandon();
        }

        Assert.Throws<OperationCanceledException>(() => files.Create(scratch["second"]));
        Assert.Empty(Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public void A_closed_pipe_ends_the_tool_quietly()
    {
        var command = Command.StartInfo("--help");
        command.RedirectStandardOutput = command.RedirectStandardError = true;
        using var tool = Process.Start(command)!;
        tool.StandardOutput.Close();

        Assert.Equal("", tool.StandardError.ReadToEnd());
        tool.WaitForExit();
        Assert.Equal(0, tool.ExitCode);
    }

    [Fact]
    public void An_unexpected_exception_is_one_line_that_owns_the_fault()
    {
        static int Fail(ParseResult _) => throw new InvalidOperationException("two\nlines");
        var (root, error) = (new RootCommand(), new StringWriter());
        root.SetAction(Fail);
        using var terminal = new Terminal(TextWriter.Null, Stream.Null, error, colour: false);

        Assert.Equal(70, Tool.Run(root, ["--"], terminal));
        Assert.Matches(
            @"\Aerror: this is a fault in profilescaler.*InvalidOperationException: two lines \(in EndingTests.*\n\z",
            error.ToString()
        );
    }
}
