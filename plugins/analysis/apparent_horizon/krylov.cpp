#include "apparent_horizon/krylov.hpp"

#include <Eigen/IterativeLinearSolvers>

namespace folia::horizons {
struct MatrixFree;
}

template <>
struct Eigen::internal::traits<folia::horizons::MatrixFree> : traits<SparseMatrix<double>> {};

namespace folia::horizons {

// A linear map in the form that Eigen's solvers take.
struct MatrixFree : Eigen::EigenBase<MatrixFree> {
  using Scalar = double;
  using RealScalar = double;
  using StorageIndex = int;
  enum { ColsAtCompileTime = Eigen::Dynamic, MaxColsAtCompileTime = Eigen::Dynamic };

  const LinearMap* map = nullptr;
  Eigen::Index unknowns = 0;

  Eigen::Index rows() const { return unknowns; }
  Eigen::Index cols() const { return unknowns; }
  Eigen::VectorXd operator*(const Eigen::VectorXd& x) const {
    return Eigen::VectorXd::Map((*map)({x.begin(), x.end()}).data(), unknowns);
  }
};

std::vector<double> solve_iteratively(const LinearMap& map, const std::vector<double>& source) {
  const MatrixFree matrix{{}, &map, std::ssize(source)};
  Eigen::BiCGSTAB<MatrixFree, Eigen::IdentityPreconditioner> solver(matrix);
  solver.setTolerance(1e-4).setMaxIterations(30);
  const Eigen::VectorXd x = solver.solve(Eigen::VectorXd::Map(source.data(), matrix.unknowns));
  return {x.begin(), x.end()};
}

}  // namespace folia::horizons
