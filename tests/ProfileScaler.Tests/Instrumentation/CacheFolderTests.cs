using System.Runtime.Versioning;
using ProfileScaler.Instrumentation.Caching;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>The folder in which rewritten assemblies are kept, and where it lies.</summary>
public sealed class CacheFolderTests : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly ScratchFolder scratch = new();
    private readonly List<string> notes = [];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void An_entry_that_is_changed_cut_short_or_under_another_key_is_absent()
    {
        var folder = Open()!;
        folder.Write(Key('a'), [1, 2, 3]);
        var whole = File.ReadAllBytes(EntryOf('a'));
        Assert.Equal([1, 2, 3], folder.Read(Key('a')));

        File.Copy(EntryOf('a'), EntryOf('b'));
        Assert.Null(folder.Read(Key('b')));

        for (var position = 0; position < whole.Length; position++)
        {
            File.WriteAllBytes(EntryOf('a'), whole[..position]);
            Assert.Null(folder.Read(Key('a')));

            File.WriteAllBytes(
                EntryOf('a'),
                [.. whole[..position], (byte)~whole[position], .. whole[(position + 1)..]]
            );
            Assert.Null(folder.Read(Key('a')));
        }

        Assert.Empty(notes);
    }

    [Fact]
    public void The_entries_used_longest_ago_make_room_and_no_other_file_is_deleted()
    {
        // Each entry takes 132 bytes with its hash, so two fit.
        var folder = Open(limit: 300)!;
        var others = scratch.Write("cache/assemblies/notes.txt", new string('x', 1000));
        var abandoned = $"{EntryOf('e')}.0123.partial";
        File.WriteAllBytes(abandoned, [1]);
        Age(abandoned, days: 3);
        folder.Write(Key('a'), new byte[100]);
        Age(EntryOf('a'), days: 2);
        folder.Write(Key('b'), new byte[100]);
        Age(EntryOf('b'), days: 1);

        folder.Read(Key('a'));
        folder.Write(Key('c'), new byte[100]);
        folder.Write(Key('d'), new byte[300]);

        Assert.Equal([EntryOf('a'), EntryOf('c'), others], Directory.GetFiles(scratch["cache/assemblies"]).Order());
    }

    [Fact]
    public void Runs_that_write_one_entry_at_once_read_a_whole_one_or_none()
    {
        Parallel.For(1, 9, run =>
        {
            var folder = CacheFolder.Open(scratch["cache"], _ => { })!;
            for (var round = 0; round < 10; round++)
            {
                folder.Write(Key('a'), [.. Enumerable.Repeat((byte)run, run * 10_000)]);
                var read = folder.Read(Key('a'));
                Assert.True(read is null || (read.Length == read[0] * 10_000 && read.Distinct().Count() == 1));
            }
        });

        Assert.NotNull(Open()!.Read(Key('a')));
        Assert.Equal([EntryOf('a')], Directory.GetFiles(scratch["cache/assemblies"]));
    }

    [Fact]
    public void A_folder_that_cannot_be_made_is_noted_and_not_used()
    {
        scratch.Write("cache", "A file is in the way.");

        Assert.Null(Open());
        Assert.Contains("Set PROFILESCALER_CACHE to a folder of your own", Assert.Single(notes));
    }

    [Fact]
    public void Entries_that_cannot_be_written_are_noted_once()
    {
        var folder = Open()!;
        Directory.Delete(scratch["cache/assemblies"]);
        scratch.Write("cache/assemblies", "A file is in the way.");

        folder.Write(Key('a'), [1]);
        folder.Write(Key('b'), [1]);

        Assert.Null(folder.Read(Key('a')));
        Assert.Contains($"not kept for the next run in {scratch["cache"]}", Assert.Single(notes));
    }

    [Theory]
    [InlineData("cache", UnixFileMode.OtherWrite)]
    [InlineData("cache/assemblies", UnixFileMode.GroupWrite)]
    [InlineData("cache/assemblies", UnixFileMode.OtherExecute)]
    [UnsupportedOSPlatform("windows")]
    public void The_folder_is_made_private_and_is_not_used_once_others_have_rights(string path, UnixFileMode right)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no file modes.");
        Assert.NotNull(Open());
        Assert.Equal(OwnerOnly, File.GetUnixFileMode(scratch[path]));

        File.SetUnixFileMode(scratch[path], OwnerOnly | right);

        Assert.Null(Open());
        Assert.Contains("other users", Assert.Single(notes));
    }

    [Fact]
    public void A_variable_moves_the_cache_or_turns_it_off()
    {
        static string? With(string name, string value) => CacheLocation.From(asked => asked == name ? value : null);

        Assert.Equal(scratch["here"], With("PROFILESCALER_CACHE", scratch["here"]));
        Assert.Null(With("PROFILESCALER_CACHE", "off"));
        Assert.Equal(With("OTHER", ""), With("PROFILESCALER_CACHE", ""));
        Assert.Equal(With("OTHER", ""), With("XDG_CACHE_HOME", "relative"));
        if (OperatingSystem.IsLinux())
        {
            Assert.Equal(scratch["caches/profilescaler"], With("XDG_CACHE_HOME", scratch["caches"]));
        }
    }

    private static string Key(char digit) => new(digit, 64);

    private static void Age(string path, int days) => File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddDays(-days));

    private string EntryOf(char digit) => scratch[$"cache/assemblies/{Key(digit)}.entry"];

    private CacheFolder? Open(long limit = CacheFolder.UsualLimit) =>
        CacheFolder.Open(scratch["cache"], notes.Add, limit);
}
