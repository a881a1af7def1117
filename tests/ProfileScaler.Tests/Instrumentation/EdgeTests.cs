using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>Segments are named here by the marker method that they call: A, B and so on.</summary>
[BuildsPrograms]
public sealed class EdgeTests
{
    private const string Markers = "ABCDE";

    public static MatrixTheoryData<(string Code, string Edges), OptimizationLevel> Methods =>
        new(
            [
                ("void M() { if (A()) B(); else C(); D(); }", "AB AC BD CD"),
                ("void M() { while (A()) B(); C(); }", "AB AC BA"),
                (
                    "void M(int n) { A(); switch (n) { case 0: B(); break; case 1: C(); goto default; case 2: return; default: D(); break; } }",
                    "AB AC AD CD"
                ),
                ("void M() { try { A(); } catch (IOException) { B(); } catch { C(); throw; } D(); }", "AB AC AD BD"),
                ("void M() { try { A(); } catch when (B()) { C(); } catch { D(); } E(); }", "AB AD AE BC BD CE DE"),
                ("void M() { try { try { A(); return; } finally { B(); } } finally { C(); } }", "AB BC"),
                ("void M() { try { A(); } catch { B(); } finally { C(); } D(); }", "AB AC BC CD"),
                // A filter runs before the finally blocks that the exception has passed.
                ("void M() { try { try { A(); } finally { B(); } } catch when (C()) { D(); } }", "AB BC CD"),
                ("async Task M() { A(); await Task.Yield(); B(); await Task.Yield(); C(); }", "AB BC"),
                ("async Task M() { while (A()) { await Task.Yield(); B(); } C(); }", "AB AC BA"),
                ("IEnumerable<int> M() { A(); yield return 1; if (B()) yield return 2; C(); }", "AB BC"),
                ("IEnumerable<int> M() { while (A()) { yield return 1; B(); } C(); }", "AB AC BA"),
                (
                    "async IAsyncEnumerable<int> M() { A(); yield return 1; B(); await Task.Yield(); C(); yield return 2; D(); }",
                    "AB BC CD"
                ),
            ],
            Enum.GetValues<OptimizationLevel>()
        );

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_edges_lead_where_the_source_does((string Code, string Edges) method, OptimizationLevel build) =>
        Assert.Equal(method.Edges, string.Join(' ', Steps(Compile(method.Code, build)).Order()));

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void Only_an_exception_leads_to_a_handler_or_filter(OptimizationLevel build)
    {
        var method = Compile(
            "void M() { try { A(); } catch (IOException) when (B()) { C(); } catch { D(); } finally { E(); } }",
            build
        );

        Assert.Equal(["AE", "BC", "CE", "DE"], Steps(method, EdgeKind.Normal).Order());
    }

    [Theory]
    [InlineData("async Task", "await Task.Yield();")]
    [InlineData("IEnumerable<int>", "yield return 1;")]
    [InlineData("async IAsyncEnumerable<int>", "yield return 1;")]
    [InlineData("async IAsyncEnumerable<int>", "await Task.Yield(); if (B()) yield break;")]
    public void Each_of_many_states_has_its_own_way_out_and_back(string returnType, string pause)
    {
        var twenty = string.Concat(Enumerable.Repeat($"A(); {pause}\n", 20));
        Assert.All(Enum.GetValues<OptimizationLevel>(), build =>
        {
            var method = Compile(
                $"{returnType} M() {{ {twenty} try {{ {twenty} }} finally {{ C(); }} {twenty} }}",
                build
            );
            var suspending = method
                .Segments.Where(segment => segment.Edges.Any(edge => edge.Kind == EdgeKind.Suspend))
                .ToList();
            var resumed = suspending
                .Select(segment => segment.Edges.Single(edge => edge.Kind == EdgeKind.Resume).Target)
                .ToHashSet();
            var edges = method.Segments.SelectMany(segment => segment.Edges).ToList();

            Assert.Equal((60, 60), (suspending.Count, resumed.Count));
            Assert.Subset(method.After(0), resumed);
            Assert.Contains(edges, edge => edge.Kind == EdgeKind.Dispatch);
            Assert.All(resumed, index => Assert.DoesNotContain(index, method.After(index)));

            // Nothing leads past the first pause but its own Resume edge.
            var cut = method with
            {
                Segments =
                [
                    .. method.Segments.Select(segment =>
                        segment with
                        {
                            Edges = segment.Edges.RemoveAll(edge => edge.Kind == EdgeKind.Resume),
                        }
                    ),
                ],
            };
            Assert.Empty(cut.After(0).Intersect(resumed));
        });
    }

    private static MethodMap Compile(string code, OptimizationLevel build) =>
        MapQueries
            .MapOf(
                $"class T {{ {code}\n {string.Concat(Markers.Select(marker => $"static bool {marker}() => true;"))} }}",
                build
            )
            .Methods.Single(method => method.Segments.Any(segment => MarkerOf(segment) == 'A'));

    private static char? MarkerOf(Segment segment) =>
        segment.Calls.FirstOrDefault(call => call.Target.StartsWith("T::", StringComparison.Ordinal))?.Target[3];

    /// <summary>Each pair of markers such that one can follow the other with no marker between them.</summary>
    private static IEnumerable<string> Steps(MethodMap method, EdgeKind? only = null)
    {
        Segment Keep(Segment segment, bool keep) =>
            segment with
            {
                Edges = keep ? segment.Edges.RemoveAll(edge => edge.Kind != (only ?? edge.Kind)) : [],
            };

        return from start in method.Segments.Index()
            where MarkerOf(start.Item) is not null
            let cut = method with
            {
                Segments =
                [
                    .. method.Segments.Select(
                        (segment, index) => Keep(segment, index == start.Index || MarkerOf(segment) is null)
                    ),
                ],
            }
            from end in cut.After(start.Index)
            where end != start.Index && MarkerOf(method.Segments[end]) is not null
            select $"{MarkerOf(start.Item)}{MarkerOf(method.Segments[end])}";
    }
}
