#include "compiler/load/circuit.hpp"

#include <Eigen/Eigenvalues>

namespace phic::load {
namespace {

constexpr Eigen::Index ground = -1;

void stamp(Eigen::MatrixXd& matrix, Eigen::Index a, Eigen::Index b, double value) {
  matrix(a, a) += value;
  if (b == ground) return;
  matrix(b, b) += value;
  matrix(a, b) -= value;
  matrix(b, a) -= value;
}

double conductance(double resistance) { return 1 / std::max(resistance, wire_ohms); }

}  // namespace

// The nodal equations are C x' + G x = sources. C is singular, but G never is, so the modes come from
// C v = tau G v, and those with no time constant follow their sources at once.
Circuit Circuit::solve(const Network& network, const std::vector<BranchDrive>& drives) {
  const auto branches = static_cast<Eigen::Index>(drives.size());
  const Eigen::Index common = 2 * branches;  // after the pins and the inner nodes
  const auto inner = [&](const std::string& pin) {
    return branches +
           (std::ranges::find(network.branches, pin, &Network::Branch::pin) - network.branches.begin());
  };
  Eigen::MatrixXd conductances = Eigen::MatrixXd::Zero(common + 1, common + 1);
  Eigen::MatrixXd capacitances = conductances;
  for (Eigen::Index pin = 0; pin < branches; ++pin) {
    const Network::Branch& branch = network.branches[static_cast<std::size_t>(pin)];
    const BranchDrive& drive = drives[static_cast<std::size_t>(pin)];
    stamp(conductances, pin, ground, conductance(drive.resistance));
    stamp(capacitances, pin, ground, drive.capacitance);
    stamp(conductances, pin, branches + pin, conductance(branch.resistance));
    stamp(capacitances, branches + pin, common, branch.capacitance);
  }
  for (const Network::Mutual& mutual : network.mutuals) {
    stamp(capacitances, inner(mutual.first), inner(mutual.second), mutual.capacitance);
  }
  stamp(conductances, common, ground, conductance(network.ground_resistance));

  const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> solver(capacitances, conductances);
  Circuit circuit;
  for (Eigen::Index k = 0; k <= common; ++k) {
    constexpr double instant = 1e-14;
    Mode& mode = circuit.modes.emplace_back();
    mode.time_constant = solver.eigenvalues()(k) > instant ? solver.eigenvalues()(k) : 0;
    for (Eigen::Index pin = 0; pin < branches; ++pin) {
      mode.output.push_back(solver.eigenvectors()(pin, k));
      mode.drive.push_back(mode.output.back() *
                           conductance(drives[static_cast<std::size_t>(pin)].resistance));
    }
  }
  return circuit;
}

}  // namespace phic::load
