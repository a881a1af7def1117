using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.SystemModels;

public sealed class PublicFaultTreeTests
{
    [Theory]
    [InlineData("aralia/baobab1.xml", 61)]
    [InlineData("aralia/das9209.xml", 109)]
    [InlineData("aralia/jbd9601.xml", 533)]
    [InlineData("aralia/nus9601.xml", 1567)]
    [InlineData("generic-pwr/FT134.xml", 216)]
    [InlineData("scram-examples/TwoTrain/common_cause.xml", 4)]
    [InlineData("scram-examples/Baobab/baobab2.xml scram-examples/Baobab/baobab2-basic-events.xml", 32)]
    public void A_public_tree_has_its_known_number_of_components(string files, int components) =>
        Assert.Equal(components, SystemModel.Read([.. files.Split(' ').Select(Shared)]).Components.Length);

    // The probabilities are those published with the trees, in which every basic event has 0.01.
    [Theory]
    [InlineData("baobab1", 1.01708e-4)]
    [InlineData("das9209", 1.05800e-13)]
    [InlineData("jbd9601", 7.55091e-1)]
    public void A_public_tree_has_its_published_probability_of_hardware_failure(string name, double expected)
    {
        var structure = SystemModel.Read([Shared($"aralia/{name}.xml")]);
        var hardware = structure.Components.ToDictionary(component => component, _ => 0.01);
        var bound = CombinedBound.Of(structure, new long?[hardware.Count], hardware);

        Assert.Equal(expected, bound.Bound, tolerance: expected * 1e-5);
    }

    [Fact]
    public void A_tree_within_a_plant_model_equals_the_same_tree_cut_out() =>
        Assert.Equal(
            SystemModel.Read([Shared("generic-pwr/FT134.xml")]).Components.Order(),
            SystemModel.Read([Shared("generic-pwr/EQK-BIN1-Grp6.xml")], new() { Top = "FT134.TOP" }).Components.Order()
        );

    [Fact]
    public void Included_files_read_as_if_named_together()
    {
        var folder = Shared("scram-examples/TransTest");
        Assert.Equal(
            SystemModel.Read(Directory.GetFiles(folder)).Components.Order(),
            SystemModel.Read([Path.Combine(folder, "trans_one.xml")]).Components.Order()
        );
    }

    [Theory]
    [InlineData("cea9601")]
    [InlineData("das9601")]
    [InlineData("das9701")]
    public void A_non_coherent_tree_is_refused(string name)
    {
        var path = Shared($"aralia/{name}.xml");
        Assert.Contains(
            "non-coherent",
            Assert.Throws<BadInputException>(() => SystemModel.Read([path])).Message,
            StringComparison.Ordinal
        );
    }

    private static string Shared(string path)
    {
        var folder = Path.Combine(Repository.Root, "..", "shared", "fault-trees");
        Assert.SkipUnless(Directory.Exists(folder), "The public fault trees are not beside the repository.");
        return Path.Combine(folder, path);
    }
}
