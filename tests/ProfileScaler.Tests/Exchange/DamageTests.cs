using CsCheck;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Exchange;

public sealed class DamageTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_cut_or_a_flipped_bit_is_refused_by_name_and_spares_the_other_files()
    {
        var random = new PCG(1, 6);
        scratch.SaveCounters("good.pscount", "good", ProcessState.Exited, Build("Shop", ("Serve", 3)));
        for (var i = 0; i < 300; i++)
        {
            var counts = Gen.Long[0, 1L << 50].Array[1, 20].Generate(random, null, out _);
            var build = Build("Shop", [.. counts.Select((count, index) => ($"M{index}", count))]);
            scratch.SaveCounters("alone/bad.pscount", "bad", ProcessState.Exited, build);
            var (counters, profile) = (
                Damage(scratch["alone/bad.pscount"], random),
                Damage(scratch.Save("bad.psprof", Of(5, build)), random)
            );
            var warnings = new List<string>();

            var kept = CounterFolder.Collect(scratch.Root, warn: warnings.Add);

            Assert.Equal((3, false, 1), (kept.Demands, kept.Complete, kept.Assemblies.Length));
            Assert.Contains(counters, Assert.Single(warnings));
            Assert.Contains(
                counters,
                Assert.Throws<BadInputException>(() => CounterFolder.Collect(scratch["alone"])).Message
            );
            Assert.Contains(profile, Assert.Throws<BadInputException>(() => SegmentTable.Read(profile)).Message);
        }
    }

    private static string Damage(string path, PCG random)
    {
        var bytes = File.ReadAllBytes(path);
        var (at, bit, isCut) = Gen.Select(Gen.Int[0, bytes.Length - 1], Gen.Int[0, 7], Gen.Bool)
            .Generate(random, null, out _);
        bytes[at] ^= (byte)(1 << bit);
        File.WriteAllBytes(path, isCut ? bytes[..at] : bytes);
        return path;
    }
}
