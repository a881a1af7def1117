using System.Diagnostics;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

/// <summary>Which of the recorder's files a program loads. Each test spoils the ones that must be left alone.</summary>
[BuildsPrograms]
public sealed class RecorderChoiceTests(HostProgram host) : IDisposable
{
    private const string Spoilt = "This is no assembly.";

    private readonly ScratchFolder scratch = new();

    [Fact]
    public void A_program_for_NET_10_loads_the_recorder_for_NET_10()
    {
        CopyFolderOf(host.Counted);
        scratch.Write(RecorderFile.Portable.Name, Spoilt);

        AssertRecords();
    }

    [Fact]
    public void An_older_program_loads_the_portable_recorder()
    {
        CopyFolderOf(host.CountedPortably);
        scratch.Write(RecorderFile.Net10.Name, Spoilt);
        scratch.Write(PrecompiledRecorder.Name, Spoilt);

        AssertRecords();
    }

    [Fact]
    public void The_recorder_that_was_compiled_for_this_platform_comes_first()
    {
        CopyFolderOf(host.Counted);
        File.Move(scratch[RecorderFile.Net10.Name], scratch[PrecompiledRecorder.Name], overwrite: true);
        scratch.Write(RecorderFile.Net10.Name, Spoilt);

        AssertRecords();
    }

    [Fact]
    public void A_recorder_that_was_compiled_for_another_platform_is_passed_over()
    {
        CopyFolderOf(host.Counted);
        scratch.Write(Path.ChangeExtension(RecorderFile.Net10.Name, "freebsd-riscv64.recorder"), Spoilt);

        AssertRecords();
    }

    public void Dispose() => scratch.Dispose();

    private void CopyFolderOf(string assembly)
    {
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(assembly)!))
        {
            File.Copy(file, scratch[Path.GetFileName(file)]);
        }
    }

    private void AssertRecords()
    {
        var command = new ProcessStartInfo("dotnet", [scratch["Host.dll"]]);
        using var process = new LiveProcess(command, scratch["counters"], LiveProcess.Never);
        process.Ask("serve 7");
        process.CloseInput();

        Assert.Empty(process.Ended().Error);
        Assert.Equal(7, CounterFolder.Collect(scratch["counters"]).Demands);
    }
}
