using Microsoft.AspNetCore.Mvc.Testing;
using Service.Logic;
using Xunit;

namespace Service.Tests;

/// <summary>Each test that makes requests has a host of its own.</summary>
public sealed class ServiceTests : IDisposable
{
    private readonly WebApplicationFactory<Program> factory = new();

    [Fact]
    public async Task Three_requests_take_three_steps()
    {
        using var client = factory.CreateClient();
        for (var count = 0; count < 3; count++)
        {
            Assert.Equal($"{count}", await client.GetStringAsync($"/steps/{count}"));
        }
    }

    [Fact]
    public async Task A_controller_takes_four_steps() =>
        Assert.Equal("4", await factory.CreateClient().GetStringAsync("/orders/4"));

    [Fact]
    public async Task The_service_is_well() =>
        Assert.Equal("well", await factory.CreateClient().GetStringAsync("/health"));

    [Fact]
    public async Task Unit_of_five_steps() => Assert.Equal(5, await Work.Steps(5));

    public void Dispose() => factory.Dispose();
}
