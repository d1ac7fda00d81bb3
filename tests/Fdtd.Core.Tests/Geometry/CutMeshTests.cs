using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Geometry.Fitted;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Tests;

namespace Fdtd.Core.Tests.Geometry;

/// <summary>Whatever the walls, the nodes hold the air that was drawn: as much of it, and in as many spaces.</summary>
public class CutMeshTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(25)]
    [InlineData(1000, Traits = ["Suite", "Slow"])]
    public void The_nodes_have_the_volume_of_the_air_and_no_link_joins_two_spaces(int cases)
    {
        double worst = 0;
        foreach ((int index, Scene drawn) in Seeded.Cases(RandomCabinets.AwkwardScenes(Boundary.Rigid), cases).Index())
        {
            Scene scene = drawn.With(Scheme.Fitted) with
            {
                Walls = [.. drawn.Walls.Select(wall => wall with { Material = Surface.Rigid })],
            };
            (Grid grid, DiscreteProblem problem, _) = Discretiser.Discretise(scene, 0);
            var air = new AirRegion(scene, 0, grid);
            Dictionary<long, SpecialNode> special = problem.Fitted!.Nodes.ToDictionary(problem.IndexOf);

            (double volume, int[] spaces) = Flood(problem, special, air, index);

            // Only a passage far below the two cells that the warnings ask for may be closed.
            bool hasHairline = Gaps.NarrowerThan(0.1, air.Contours, grid).Count > 0;
            Assert.True(hasHairline || spaces.Distinct().Count() == spaces.Length, $"Case {index} splits a space.");
            worst = Math.Max(worst, Math.Abs((volume / air.Contours.Sum(contour => contour.Area)) - 1));
        }

        output.WriteLine($"{worst:0.0e0}");
        Assert.InRange(worst, 0, 5e-3);
    }

    /// <summary>The volume of all live nodes, and the drawn space that each set of linked nodes lies in.</summary>
    private static (double Volume, int[] Spaces) Flood(
        DiscreteProblem problem, Dictionary<long, SpecialNode> special, AirRegion air, int index)
    {
        Contour? SpaceOf(long node) =>
            node < problem.Cells ? air.SpaceAt(new Point(node % problem.Nx, node / problem.Nx)) : null;
        bool IsInAir(long node) => !special.ContainsKey(node) && node % problem.Nx > 1 && node / problem.Nx > 1
            && node % problem.Nx < problem.Nx - 2 && node / problem.Nx < problem.Ny - 2 && SpaceOf(node) is not null;

        HashSet<long> seen = [];
        List<int> spaces = [];
        double volume = 0;
        IEnumerable<long> starts = Enumerable.Range(0, (int)problem.Cells).Select(node => (long)node).Where(IsInAir)
            .Concat(special.Where(entry => entry.Value.Rule.Links.Length > 0).Select(entry => entry.Key));
        foreach (long start in starts.Where(seen.Add))
        {
            Contour? space = IsInAir(start) ? SpaceOf(start) : null;
            spaces.AddRange(space is null ? [] : [air.Contours.IndexOf(space)]);
            for (Stack<long> open = new([start]); open.TryPop(out long node);)
            {
                bool isSpecial = special.TryGetValue(node, out SpecialNode own);
                Assert.True(isSpecial || SpaceOf(node) == space, $"Case {index} leaks at node {node}.");
                volume += isSpecial ? problem.Air.Gain / own.Rule.Update.Gain : 1;
                IEnumerable<long> linked = isSpecial
                    ? own.Rule.Links.Select(link => problem.IndexOf(own, link))
                    : [node - 1, node + 1, node - problem.Nx, node + problem.Nx];
                linked.Where(seen.Add).ToList().ForEach(open.Push);
            }
        }

        return (volume, [.. spaces]);
    }
}
